"""Old state, new values and the time go in; changes come out, each with its reason. No I/O."""
