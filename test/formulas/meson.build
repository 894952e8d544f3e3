# One line to a unit; test/meson.build lists the settings.
units += {'symbolic': {}}
units += {'symbolic_recursive': {}}
units += {'symbolic_text': {'driver': 'symbolic_text.py', 'needs': [sympy, pdflatex]}}
units += {'named_parameters': {}}
units += {'paper': {}}
units += {'piecewise': {}}
