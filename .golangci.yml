version: "2"
run:
  tests: true
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, misspell, nilerr, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    rules:
      # Text goes to terminals and buffers; the command's last flush reports a failed write.
      - linters: [errcheck]
        text: 'fmt\.Fprint'
formatters:
  enable: [gofmt]
