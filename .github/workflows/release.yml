# Builds the wheels and the binaries on a tag, checks that each runs, and keeps them as the run's artifacts.
# It publishes nothing. It has not been run yet.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-26-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"

      - name: Build the binary, and solve the example
        run: |
          cargo install --locked --path cli --root binary --target-dir "$RUNNER_TEMP/target"
          binary/bin/wasteloc solve
          mkdir wasteloc-${{ matrix.target }}
          cp binary/bin/wasteloc${{ matrix.suffix }} LICENSE-* README.md wasteloc-${{ matrix.target }}
          cp data/README.md wasteloc-${{ matrix.target }}/DATA-CREDITS.md
          # An archive keeps the permission to execute, which an artifact does not.
          tar -czf wasteloc-${{ matrix.target }}.tar.gz wasteloc-${{ matrix.target }}

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out dist
      - name: Install the wheel, and solve the example
        run: |
          python -m pip install --no-index --find-links dist wasteloc
          python .ci/installed.py

      - uses: actions/upload-artifact@v7
        with:
          name: wasteloc-${{ matrix.target }}
          path: |
            dist/*.whl
            wasteloc-${{ matrix.target }}.tar.gz
          if-no-files-found: error
