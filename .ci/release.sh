# shellcheck shell=bash
# A release, by default the last, for the scripts that compare this build with it. Source this from
# the root of the checkout, and call build_release.

RELEASE_COMMIT=${RELEASE_COMMIT:-e000f68}

# Sets RELEASE to a folder that holds the release's sources, with its command built, so that
# $RELEASE/bin/ripple starts at once. The first call builds it from git,
# and later ones find it under target/, or under $RIPPLE_RELEASE_CACHE if that is set.
build_release() {
  RELEASE=${RIPPLE_RELEASE_CACHE:-$PWD/target}/release-$RELEASE_COMMIT
  mkdir -p "$(dirname "$RELEASE")"
  (
    flock 9
    [ ! -f "$RELEASE/built" ] || exit 0
    if ! git cat-file -e "$RELEASE_COMMIT^{commit}" 2>/dev/null; then
      echo "error: this clone lacks the release, commit $RELEASE_COMMIT; run git fetch --unshallow" >&2
      exit 1
    fi
    echo "Building the release, commit $RELEASE_COMMIT." >&2
    rm -rf "$RELEASE" && mkdir "$RELEASE" && git archive "$RELEASE_COMMIT" | tar -x -C "$RELEASE" || exit 1
    if ! (cd "$RELEASE" && mvn -B -q -Dquick -Dmaven.test.skip=true -pl cli -am package) \
      </dev/null >"$RELEASE/build.log" 2>&1; then
      head -n 40 "$RELEASE/build.log" >&2
      echo "error: the release did not build; all of the output is in $RELEASE/build.log" >&2
      exit 1
    fi
    touch "$RELEASE/built"
  ) 9>"$RELEASE.lock"
}
