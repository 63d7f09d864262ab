# This workflow has been checked with actionlint, but it has never run on GitHub.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        node: [22, 24]
    env:
      # The runner's own Docker engine is used, with the official images and pytest.
      DUNDER_PYTHON_IMAGE: dunder-test-pytest:3.14
      OLDEST_PYTHON_IMAGE: dunder-test-pytest:3.11
      CHROME_PATH: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - run: python -m pip install --group harness/pyproject.toml:dev
      - run: |
          for version in 3.14 3.11; do
            printf 'FROM python:%s-slim\nRUN pip install pytest~=9.0\n' "$version" |
              docker build --tag "dunder-test-pytest:$version" -
          done
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test
