- id: machin-verify
  name: machin verify
  description: Prove every Machin-like formula in the files. Builds machin, which needs m4 and takes minutes.
  entry: machin verify --quiet
  language: rust
  files: \.pi$
  require_serial: true

- id: machin-verify-installed
  name: machin verify
  description: The same, with the machin that is on the path.
  entry: machin verify --quiet
  language: system
  files: \.pi$
  require_serial: true
