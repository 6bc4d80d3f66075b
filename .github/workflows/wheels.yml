# Builds the Python wheels and the source distribution, tries each wheel, and keeps them as artifacts.
name: wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      # The oldest Python that the wheel is for.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          manylinux: "2_28"
      - name: Try the wheel
        run: |
          python -m pip install --no-index --find-links dist chromaclique
          chromaclique clique examples/queens.col
          python -c "import chromaclique as cc; assert cc.color([(0, 1), (1, 2), (2, 0)]).value == 3"
      # The tests send signals and fork.
      - name: Test the wheel
        if: runner.os != 'Windows'
        run: |
          python -m pip install -r python/requirements.txt
          pytest
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.runner }}
          path: dist

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist
