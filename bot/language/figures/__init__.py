"""The figures in a question: what each measures, where, and whether it is supposed or claimed. Start at `reading`."""
