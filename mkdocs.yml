site_name: fairvrp-kit
site_description: Fair vehicle routing with shortest tours, for the CVRP, the VRPTW, a heterogeneous fleet and multi-depot routing

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            heading_level: 3
            separate_signature: false
            show_if_no_docstring: true
            members_order: source
            show_labels: false
            filters: ["!^_"]
            show_signature_annotations: true

exclude_docs: /example_package/  # the pages include its files

extra_css:
  - styles/extra.css

markdown_extensions:
  - tables
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: formula
          format: !!python/name:scripts.typeset_math.as_mathml
  - pymdownx.snippets:
      check_paths: true
  - toc:
      permalink: true

validation:
  anchors: warn
  omitted_files: warn

nav:
  - Start: index.md
  - install.md
  - For planners:
      - guides/desk.md
      - guides/spreadsheet.md
      - guides/windows-and-fleets.md
      - guides/trips-and-pairs.md
      - guides/roads.md
      - guides/drivers.md
      - guides/morning.md
  - For researchers:
      - algorithms.md
      - guides/sweeps.md
      - guides/reproduce.md
      - guides/certificates.md
  - Benchmarks:
      - At a glance: benchmarks.md
      - Proofs: benchmarks/proofs.md
      - Planners' days: benchmarks/days.md
      - The paper: benchmarks/paper.md
  - Extend:
      - guides/own-component.md
      - extending/measures-and-rules.md
      - extending/route-limit.md
      - extending/heuristic.md
      - extending/separator.md
      - extending/branching.md
      - extending/reduction.md
      - extending/pricing.md
      - extending/formulation.md
      - extending/backend.md
      - extending/algorithm.md
      - extending/testing.md
  - Method:
      - window-search.md
      - padded-bound.md
      - Real rounds: real-rounds.md
      - paper.md
  - Components:
      - components/objective.md
      - components/rules.md
      - components/backend.md
      - components/formulation.md
      - components/pricing.md
      - components/separators.md
      - components/reductions.md
      - components/branching.md
      - components/node_selection.md
      - components/heuristics.md
  - Reference:
      - reference/keys.md
      - reference/formats.md
      - reference/vroom.md
      - reference/service.md
      - reference/limits.md
      - reference/certificates.md
      - reference/python.md
      - reference/kit.md
      - reference/architecture.md
      - reference/glossary.md
      - reference/bibliography.md
