#!/usr/bin/env bash
# What can be checked of the containers with no Docker engine: the compose file is valid, and Ripple
# accepts the image's settings under the environment that the file gives them.
source .ci/lib.sh

apt_install docker-compose python3-yaml
if env -u RIPPLE_HTTP_TOKEN /usr/bin/docker-compose config >/dev/null 2>&1; then
  fail "the compose file has a token of its own"
fi
RIPPLE_HTTP_TOKEN=made-up /usr/bin/docker-compose config >"$WORK/compose.yml"
/usr/bin/python3 -c '
import sys, yaml
for name, value in yaml.safe_load(sys.stdin)["services"]["ripple"]["environment"].items():
    print(f"{name}={value}")' <"$WORK/compose.yml" >"$WORK/environment"
mapfile -t environment <"$WORK/environment"

# Settings are checked before Kafka is called, so this error shows that they passed.
env "${environment[@]}" bin/ripple offers --config docker/ripple.properties \
  --bootstrap-server 127.0.0.1:1 2>"$WORK/error" || true
grep -q "Kafka at .* does not answer" "$WORK/error" || fail "$(cat "$WORK/error")"
