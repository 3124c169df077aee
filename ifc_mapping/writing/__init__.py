"""Results described as a change to a model, and the change that undoes it."""
