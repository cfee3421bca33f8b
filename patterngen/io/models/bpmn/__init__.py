"""BPMN 2.0: a file becomes a diagram, the diagram steps that may wait, and those a plain net."""
