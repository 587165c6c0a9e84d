//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// supported returns the sets that this processor runs, the fastest first.
func supported() []*set {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA:
		return []*set{&portable}
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []*set{&avx2, &portable}
	default:
		return []*set{&avx512, &avx2, &portable}
	}
}
