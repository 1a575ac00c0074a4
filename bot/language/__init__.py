"""From a sentence to a `Request`, by dictionary and rule, so that the same words always get the same answer."""
