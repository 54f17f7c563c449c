# One process is given every file, so that a project of several is checked once.
- id: firelint
  name: firelint
  description: Check fire-suppression systems in IFC models
  entry: firelint check
  language: rust
  files: '(?i)\.ifc(zip)?$|(^|/)firelint\.toml$'
  require_serial: true

- id: firelint-system
  name: firelint
  description: The same, with the firelint that is on the PATH
  entry: firelint check
  language: system
  files: '(?i)\.ifc(zip)?$|(^|/)firelint\.toml$'
  require_serial: true
