# build.py adds the pages and the navigation.
site_name: adomian
use_directory_urls: false
theme:
  name: material
  custom_dir: theme
  font: false
  features: [search.highlight]
plugins:
  - search:
      separator: '[\s\-,:;()<>{}\[\]=&."/*!?]+'  # so that `adomian::pade(c, 4, 4)` is found under pade
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
