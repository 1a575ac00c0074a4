"""How times are written: clock times, lengths, days and the periods that they make."""
