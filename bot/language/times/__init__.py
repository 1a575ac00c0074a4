"""How times are written. The spotters say what a text in its normal form has; each reader decides what to make of it.

A function named `…_at` reads what begins at an offset, and one named `find_…` reads a whole text. The constants in
capitals are the spotters' own patterns, without their groups, for a tokenizer to build on.
"""
