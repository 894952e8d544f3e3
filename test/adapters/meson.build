# One line to a unit; test/meson.build lists the settings.
units += {'boost_interval': {}}
units += {'eigen': {'dependencies': [eigen]}}
units += {'eigen_states': {'dependencies': [eigen]}}
units += {'ginac': {'dependencies': [ginac]}}
units += {'ginac_papers': {'dependencies': [ginac], 'driver': 'ginac_papers.py', 'needs': [sympy, pdflatex]}}
units += {'xsimd': {'dependencies': [xsimd]}}
units += {'xsimd_batches': {'dependencies': [xsimd]}}
