"""hps on real clusters, which the tests start on this machine. Run them with .ci/clusters."""
