"""/report: the 経過表 of a storm or a period, as a summary and a file."""
