"""Rights, commands and buttons: takes what people say through language, answers and wording."""
