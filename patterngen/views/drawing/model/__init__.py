"""What `views.drawing.net` makes a model's drawing of, in either notation."""
