"""What AMeDAS has measured, lately and in the past."""
