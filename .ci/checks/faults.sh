#!/usr/bin/env bash
# Real processes with something wrong: an instance that has lost its shard behind a proxy, a
# campaign whose solver throws, and native code that does not load.
source .ci/lib.sh

java_checks FormerOwnerCheck,CampaignFaultCheck,NativeLibrariesCheck
