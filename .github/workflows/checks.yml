name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - name: Install what the tests drive, besides the runner's own Chrome
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends webkit2gtk-driver xvfb \
            texlive-latex-base texlive-latex-recommended texlive-pictures
      - run: python scripts/check.py
      - run: python scripts/test.py
        env: { SSG_CHROMIUM: google-chrome }

  laptops:
    strategy:
      fail-fast: false
      matrix: { os: [windows-latest, macos-latest] }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.13" }
      # Without CI, a test that needs pdflatex or stormpy skips where they are missing.
      - run: python scripts/test.py --quick
        env: { CI: "" }
