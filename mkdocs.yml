site_name: monopile-loads
site_description: Fatigue loads and remaining life of offshore wind monopiles
site_dir: build/site
strict: true
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]

extra_css: [site.css]
hooks: [scripts/site_pages.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options: {warn_unknown_params: false}  # pydantic's classes have fields, and no signature
            docstring_section_style: list
            heading_level: 2
            preload_modules: [monopile_loads]
            line_length: 88
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false
            show_labels: false
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 2}

nav:
  - Home: index.md
  - Install: install.md
  - Tutorials:
      - For an owner: tutorial-owner.md
      - For a load engineer: tutorial-engineer.md
  - How to:
      - Describe a turbine: any-turbine.md
      - Describe a structure: structure.md
      - Read an export: exports.md
      - Assess every weld: assessment.md
      - Get the life of one weld: remaining-life.md
      - Predict loads: loads.md
      - Check against strain gauges: measurements.md
      - Read a validation: validation.md
      - Use raw accelerometers: accelerometers.md
      - Use 1-second data: one-second-data.md
      - Train your own emulator: own-emulator.md
      - Run simulations: running.md
      - Run on a cluster: cluster.md
  - Reference:
      - Commands: commands.md
      - Flags: flags.md
      - Python: python.md
      - API of surrogate: api-surrogate.md
      - API of simgen: api-simgen.md
      - Study files: study-file.md
      - The 10-minute table: table.md
      - Glossary: glossary.md
  - Methods and figures:
      - Methods: methods.md
      - The built-in engine: builtin-engine.md
      - Wind and waves: wind-and-waves.md
      - Measured figures: figures.md
  - Project:
      - Changelog: changelog.md
      - Contributing: contributing.md
