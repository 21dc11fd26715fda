#!/usr/bin/env bash
# The check in upgrade.sh, from the first release.
RELEASE_COMMIT=60d78fb exec bash .ci/checks/upgrade.sh
