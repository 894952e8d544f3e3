# One line to a unit; ../meson.build lists the settings.
units += {'boost_interval': {}}
units += {'eigen': {'dependencies': [eigen]}}
units += {'eigen_states': {'dependencies': [eigen]}}
units += {'xsimd': {'dependencies': [xsimd]}}
