name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile default
      - run: cargo xtask test

  wine:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      - run: cargo xtask test --windows

  dist:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer, so that the Linux build needs no recent glibc.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      # This also loads the CLAP and plays the demo with it.
      - run: cargo xtask install --prefix target/installed
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: tautline-${{ runner.os }}
          path: target/dist/*
          if-no-files-found: error
