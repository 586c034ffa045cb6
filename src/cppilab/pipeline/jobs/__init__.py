"""One module for each rule of the workflow: read the inputs, call the library, write the outputs.

A function's parameters are named after its rule's `task`, inputs and outputs, and are converted by their types.
"""
