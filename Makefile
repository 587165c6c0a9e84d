# Each target installs what it needs, inside this folder or Go's caches.
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

# The packages that start goroutines.
CONCURRENT := ./internal/compute/parallel ./mapf ./guide ./rhpp ./baseline/epibt ./env ./eval ./eval/sweep
CONCURRENT += ./train ./train/internal/remote ./policy ./bridge
# Their tests that play long and start no goroutine that the others do not. The race detector slows a test tenfold.
LONG_RUNS := Golden|OnCrowdedMaps|OnWellFormedMaps|SolvableFloor|LockedAisle|DoNotLockUp|JointSearch|MendAPoorModel
LONG_RUNS := $(LONG_RUNS)|ByAHub|SearchRaises|UnderDelays|InACorridor|ToSlack|TasksRunOut|ToAGuide|Puzzles|IsRevealed
LONG_RUNS := $(LONG_RUNS)|PocketDoesNot|GetPastResting|OutsideTheModule

# Each of these gets a line for every test that skips: its reason.
GO_SKIPS := build/skips-go.txt
PYTHON_SKIPS := build/skips-python.txt

.PHONY: build test test-go test-race test-arm64 lint lint-go flags check-api record-release

build:
	go build -o bin/rlrhpp ./cmd/rlrhpp

test: test-go test-python
	@echo "Skipped tests: $$(grep -c '' $(GO_SKIPS)) in Go, $$(grep -c '' $(PYTHON_SKIPS)) in Python"
	@{ sed 's/^/Go: /' $(GO_SKIPS); sed 's/^/Python: /' $(PYTHON_SKIPS); } | sort | uniq -c

test-go:
	@mkdir -p build
	go run ./internal/testing/gotest $(GO_SKIPS) ./...

test-race:
	go test -race -short -skip '$(LONG_RUNS)' $(CONCURRENT)

# The NEON kernels, on a Linux machine of another kind. Needs qemu-aarch64, from the package qemu-user.
test-arm64:
	GOARCH=arm64 go test -exec qemu-aarch64 ./policy/internal/kernel

lint: lint-go lint-python

lint-go:
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); [ -z "$$unformatted" ] || { echo "needs gofmt: $$unformatted"; exit 1; }
	go vet ./...
	go run $(GOLANGCI_LINT) run --allow-serial-runners

# Writes docs/flags.md from the commands.
flags:
	RLRHPP_FLAGS=write go test -count=1 -run TestThePageOfFlags ./cmd/rlrhpp

check-api:
	.ci/api check

# At a release: stores the Go API and the flags that later versions must keep.
record-release:
	PYTHON=$(PYTHON) .ci/api record
	RLRHPP_RELEASE=record go test -count=1 -run TestReleasedCommandsAndFlags ./cmd/rlrhpp

PYTHON ?= python3
VENV := .venv-test
# The tests use the program as it is now, not as it was when the package was installed.
PYTEST := RLRHPP_BINARY=$(CURDIR)/bin/rlrhpp $(VENV)/bin/pytest

.PHONY: test-python test-torch lint-python bench-bridge proto

$(VENV)/ready: pyproject.toml cmd/rlrhpp/version.go
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet 'pip>=25.1'
	$(VENV)/bin/python -m pip install --quiet --editable '.[ray]' --group test --group lint
	touch $@

test-python: build $(VENV)/ready
	@mkdir -p build
	$(PYTEST) --skips=$(PYTHON_SKIPS)

# This downloads PyTorch, which is several GB.
test-torch: build $(VENV)/ready
	$(VENV)/bin/python -m pip install --quiet --group torch
	$(PYTEST) -m torch

lint-python: $(VENV)/ready
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check $$(git ls-files '*.py' | grep -v _pb2)
	$(VENV)/bin/mypy

bench-bridge: build $(VENV)/ready
	RLRHPP_BINARY=$(CURDIR)/bin/rlrhpp $(VENV)/bin/python bridge/python/benchmark.py

# Generated Python refuses a protobuf older than its generator, so this is the
# oldest one that pyproject.toml allows. It needs Python 3.12 or older.
proto:
	$(PYTHON) -m venv .venv-proto
	.venv-proto/bin/python -m pip install --quiet grpcio-tools==1.62.3
	GOBIN=$(CURDIR)/.venv-proto/bin go install google.golang.org/protobuf/cmd/protoc-gen-go
	GOBIN=$(CURDIR)/.venv-proto/bin go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
	PATH="$(CURDIR)/.venv-proto/bin:$$PATH" python -m grpc_tools.protoc -I bridge/proto rlrhpp/v1/bridge.proto \
		--go_out=module=$$(go list -m):. --go-grpc_out=module=$$(go list -m):. --python_out=bridge/python --pyi_out=bridge/python
