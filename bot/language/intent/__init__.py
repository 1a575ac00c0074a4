"""What kind of answer is asked for. The model tells the kind, and the dictionary which part of the sheets is meant."""
