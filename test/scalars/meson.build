# One line to a unit; ../meson.build lists the settings.
units += {'soft_accuracy': {}}
units += {'soft_special_values': {}}
units += {'complex': {}}
units += {'exact': {}}
units += {'floating': {}}
