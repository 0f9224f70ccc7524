# This workflow is valid against GitHub's schema, but it has never run.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

env:
  # The size budgets and cargo-semver-checks depend on the compiler's version.
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  checks:
    runs-on: ubuntu-latest
    # .ci/run installs packages of Debian 12. With --init, orphaned processes are reaped.
    container:
      image: rust:1.95.0-bookworm
      options: --init
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The semver check reads the releases from the history.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: .ci/run
      - run: cargo xtask uf2
      - uses: actions/upload-artifact@v4
        with:
          name: adapter
          path: target/uf2/adapter.uf2
          if-no-files-found: error

  tool:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, so that the binary needs no recent C library.
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu, program: tvproc }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc, program: tvproc.exe }
          - { runner: macos-latest, target: aarch64-apple-darwin, program: tvproc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo test --locked --package tvproc-cli
      - run: cargo build --locked --package tvproc-cli --release
      # An archive keeps the program's permission to run.
      - run: tar -czf tvproc-${{ matrix.target }}.tar.gz LICENSE -C target/release ${{ matrix.program }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: tvproc-${{ matrix.target }}.tar.gz
          if-no-files-found: error

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [checks, tool]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: files
          merge-multiple: true
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" files/* --clobber
