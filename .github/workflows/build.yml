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
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile default
      - run: cargo xtask test

  wine:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      - run: cargo xtask test --windows

  arm:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      - run: cargo xtask test --arm

  dist:
    strategy:
      fail-fast: false
      matrix:
        include:
          # In Debian 12, so that the Linux build needs no glibc newer than 2.36, whatever the runner has.
          - os: ubuntu-24.04
            container: rust:1-bookworm
            pluginval: xvfb-run ./pluginval
            vst3: vst3
          - os: windows-latest
            pluginval: ./pluginval.exe
            vst3: VST3
          - os: macos-latest
            pluginval: ./pluginval.app/Contents/MacOS/pluginval
            vst3: VST3
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      # This also loads the CLAP and plays the demo with it.
      - run: cargo xtask install --prefix target/installed
      - name: Install what pluginval needs
        if: runner.os == 'Linux'
        run: apt-get update && apt-get install --yes xvfb xauth libasound2 libfreetype6 libxinerama1 libxcursor1 libxrandr2 libgl1
      - name: Validate the VST3 with pluginval
        shell: bash
        working-directory: target/installed
        run: |
          curl --fail --location --output pluginval.zip \
            "https://github.com/Tracktion/pluginval/releases/download/v1.0.3/pluginval_${{ runner.os }}.zip"
          unzip -q pluginval.zip
          ${{ matrix.pluginval }} --strictness-level 5 --timeout-ms 300000 --validate "$PWD/${{ matrix.vst3 }}/Tautline.vst3"
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v6
        with:
          name: tautline-${{ runner.os }}
          path: target/dist/*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [test, wine, arm, dist]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: archives
          merge-multiple: true
      - name: Check that the tag names the version that was packed
        run: ls archives/tautline-"${GITHUB_REF_NAME#v}"-*
      - run: gh release create "$GITHUB_REF_NAME" archives/* --verify-tag --title "Tautline ${GITHUB_REF_NAME#v}" --generate-notes
