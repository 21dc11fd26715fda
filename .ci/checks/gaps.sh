#!/usr/bin/env bash
# The proved gaps of the shorter searches. With no pattern, benchmarks/gap-limits checks them all.
exec benchmarks/gap-limits '^(ciao|facebook)/(list|list-after-events|incentives|negative|groups|segmented)$|^facebook/budget$'
