# Publishes the static site. First set the repository's Settings → Pages → Source to "GitHub Actions".
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    # A push publishes only where that is wanted: set the repository's variable SSG_PAGES to true.
    if: github.event_name == 'workflow_dispatch' || vars.SSG_PAGES == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: pip install .
      - name: Write the site, with the folders course/lessons and course/games if there are any
        run: |
          own=()
          for kind in lessons games; do
            if [ -d "course/$kind" ]; then own+=("--$kind" "course/$kind"); fi
          done
          ssg site "$RUNNER_TEMP/site" "${own[@]}"
      - uses: actions/upload-pages-artifact@v3
        with:
          path: ${{ runner.temp }}/site

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
