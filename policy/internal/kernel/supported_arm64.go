//go:build !purego

package kernel

// supported returns the sets that this processor runs, the fastest first.
func supported() []*set { return []*set{&neon, &portable} }
