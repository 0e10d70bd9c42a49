name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The interop tests use Debian's builds of Chromium, kcat and grpcio.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # .ci/run gets actionlint from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
