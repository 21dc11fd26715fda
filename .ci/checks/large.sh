#!/usr/bin/env bash
# The tests that are tagged large, which mvn verify leaves out: long runs of the property tests.
source .ci/lib.sh

mvn -B -ntp -Dquick surefire:test -pl pricing-core -Dgroups=large -DexcludedGroups=none -DfailIfNoTests >"$WORK/log" ||
  fail "$(tail -n 60 "$WORK/log")"
grep 'Tests run:' "$WORK/log" | tail -n 1
