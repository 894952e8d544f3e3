# One line to a unit; test/meson.build lists the settings.
units += {'soft_accuracy': {}}
units += {'soft_special_values': {}}
units += {'complex': {}}
units += {'exact': {}}
units += {'floating': {}}
