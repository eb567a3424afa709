"""The label search at one point: a beam search over the sets of aircraft served so far."""
