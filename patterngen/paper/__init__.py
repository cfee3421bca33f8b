"""The examples and the evaluation of the paper that defines the measure."""
