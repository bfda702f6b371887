name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # The snapshots of the public API are in the form of this release's rustdoc.
  RUSTUP_TOOLCHAIN: "1.95.0"
  SMOKE_TEST: import doctest, mata; raise SystemExit(doctest.testmod(mata).failed)

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal -c clippy -c rustfmt
      - uses: Swatinem/rust-cache@v2.9.2
      - run: .ci/run

  # The oldest Rust and Python that the README promises.
  oldest:
    runs-on: ubuntu-latest
    env:
      RUSTUP_TOOLCHAIN: "1.88.0"
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: Swatinem/rust-cache@v2.9.2
      - run: cargo build --workspace --all-targets --locked
      - run: cargo test --workspace --locked -- --skip the_public_api
      - run: scripts/test-python

  coverage:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal -c llvm-tools
      - uses: taiki-e/install-action@cargo-llvm-cov
      - run: cargo llvm-cov --workspace --lcov --output-path lcov.info -- --skip the_public_api
      - run: (echo '```'; cargo llvm-cov report; echo '```') >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        with:
          name: coverage
          path: lcov.info

  wheels:
    strategy:
      fail-fast: false
      matrix:
        include:
          # zig links against an old glibc, so that the wheel runs on every manylinux2014 system.
          - os: ubuntu-latest
            target: x86_64-unknown-linux-gnu
            flags: --zig --compatibility manylinux2014
          - os: ubuntu-latest
            target: aarch64-unknown-linux-gnu
            flags: --zig --compatibility manylinux2014
          - os: macos-latest
            target: universal2-apple-darwin
            rust: x86_64-apple-darwin,aarch64-apple-darwin
          - os: windows-latest
            target: x86_64-pc-windows-msvc
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        # Also on Windows, whose own shell reads variables and quotes differently.
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal -t ${{ matrix.rust || matrix.target }}
      - run: pip install 'maturin[zig]>=1.9,<2'
      - run: >-
          maturin build --release --locked --out dist --manifest-path crates/mata-py/Cargo.toml
          --target ${{ matrix.target }} ${{ matrix.flags }}
      # That wheel is for another processor than the runner has.
      - if: matrix.target != 'aarch64-unknown-linux-gnu'
        run: pip install --no-index --find-links dist mata-rs && python -c "$SMOKE_TEST"
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}-${{ matrix.target }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: pip install 'maturin>=1.9,<2'
      - run: maturin sdist --out dist --manifest-path crates/mata-py/Cargo.toml
      # Building from it shows that it has all that a build needs.
      - run: pip install dist/*.tar.gz && python -c "$SMOKE_TEST"
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist
