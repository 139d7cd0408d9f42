# This workflow has never yet run. It has only been checked with actionlint.
name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

env:
  RUST_VERSION: "1.95"

jobs:
  linux:
    name: All checks, and the archives
    runs-on: ubuntu-latest
    # .ci/run installs its tools as root, from Debian.
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update -qq && apt-get install -y -qq ca-certificates curl git
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - uses: dtolnay/rust-toolchain@stable
        with:
          toolchain: ${{ env.RUST_VERSION }}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: target/dist/
          if-no-files-found: error

  test:
    name: Tests on ${{ matrix.host }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, host: x86_64-pc-windows-msvc, targets: x86_64-unknown-linux-musl }
          - { os: windows-latest, host: x86_64-pc-windows-gnu, targets: x86_64-unknown-linux-musl }
          - { os: macos-latest, host: aarch64-apple-darwin, targets: "x86_64-unknown-linux-musl,x86_64-pc-windows-gnu" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
        with:
          toolchain: ${{ env.RUST_VERSION }}-${{ matrix.host }}
          targets: wasm32-unknown-unknown,${{ matrix.targets }}
      - if: runner.os == 'macOS'
        run: brew install mingw-w64
      # The browser's tests run in the other job, and say here that they are skipped.
      - run: cargo test --locked --workspace --no-fail-fast
