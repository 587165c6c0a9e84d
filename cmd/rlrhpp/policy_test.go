package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/policy"
)

func TestPolicyDescribesAndCopiesAShippedPolicy(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "policy guided-amazon -o own.ckpt")
	shipped, _ := checkpoints.Named("guided-amazon")
	own, err := policy.Load("own.ckpt")
	if err != nil || !slices.Equal(own.Actor.Weights(), shipped.Actor.Weights()) || own.Guide != shipped.Guide {
		t.Errorf("the copy differs, or gives the error %v", err)
	}
	if text := succeed(t, "policy own.ckpt"); !strings.Contains(text, "input: features\n") {
		t.Errorf("it is described as %q", text)
	}
	refuse(t, "the shipped policies are", "policy amazone")
	refuse(t, "also an input", "policy own.ckpt -o own.ckpt")
}

func TestPolicyListsTheShippedOnes(t *testing.T) {
	if names := strings.Fields(succeed(t, "policy")); !slices.Equal(names, checkpoints.Names()) {
		t.Errorf("it lists %q", names)
	}
	refuse(t, "needs a policy", "policy -o own.ckpt")
}
