# Each target installs what it needs, inside this folder or Go's caches.
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

# The packages that start goroutines.
CONCURRENT := ./internal/parallel ./mapf ./rhpp ./env ./eval ./eval/sweep ./train ./policy

.PHONY: build test test-go test-race test-arm64 lint lint-go

build:
	go build -o bin/rlrhpp ./cmd/rlrhpp

test: test-go

test-go:
	go test ./...

test-race:
	go test -race -short $(CONCURRENT)

# The NEON kernels, on a Linux machine of another kind. Needs qemu-aarch64, from the package qemu-user.
test-arm64:
	GOARCH=arm64 go test -exec qemu-aarch64 ./internal/kernel

lint: lint-go

lint-go:
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); [ -z "$$unformatted" ] || { echo "needs gofmt: $$unformatted"; exit 1; }
	go vet ./...
	go run $(GOLANGCI_LINT) run --allow-serial-runners
