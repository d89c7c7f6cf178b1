version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    lll:
      line-length: 140
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
