# Runs the tests and the linters.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    # The image has rustup, Chrome and its driver, and .ci/run adds the rest.
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      # The image's Chromium is a snapshot that its driver need not match.
      - run: .ci/run
        env:
          CHROME: /usr/bin/google-chrome
