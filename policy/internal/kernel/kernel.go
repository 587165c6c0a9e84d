// Package kernel is the vector arithmetic under the policy's network.
//
// Everything works on vectors of 16 lanes, and a lane is a robot or a choice,
// so that layer norm and softmax never have to combine lanes. Each kernel has
// versions in AVX2, AVX-512 and NEON, which give the same bits, and a twin in
// plain Go, which agrees with them up to rounding. The fastest that the
// processor can run is picked at start; the build tag purego leaves only the twins.
//
// Like a slice expression, a kernel panics if an operand is too short.
//
// To add or change a kernel, edit its description in gen and its twin in portable.go. Then run:
//
//	go generate ./policy/internal/kernel
//	go test ./policy/internal/kernel/...
//	make test-arm64                             # NEON under qemu-user
//	go test -run '^$' -bench . -cpu 1 ./policy  # the networks, and the kernels beside the peak rate
package kernel

//go:generate go run ./gen

import "unsafe"

// Lanes is the length of a Vec.
const Lanes = 16

// Vec holds one number for each lane.
type Vec [Lanes]float32

// Make returns n zero Vecs, each of which fills one cache line.
func Make(n int) []Vec {
	floats := make([]float32, (n+1)*Lanes)
	const lineBytes = 4 * Lanes
	pastLine := uintptr(unsafe.Pointer(&floats[0])) % lineBytes
	toNextLine := (lineBytes - pastLine) % lineBytes
	return Vecs(floats[toNextLine/4:])[:n:n]
}

// roundDown returns the largest multiple of a power of two that is at most n.
// It clears the bits below that power, which is faster than a division.
func roundDown(n, power int) int { return n &^ (power - 1) }

// Floats returns the memory of v as floats.
func Floats(v []Vec) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*Lanes)
}

// Vecs returns the memory of x as Vecs, without a remainder that fills none.
func Vecs(x []float32) []Vec {
	if len(x) < Lanes {
		return nil
	}
	return unsafe.Slice((*Vec)(x), len(x)/Lanes)
}

// A set has every kernel for one instruction set. Its functions assume operands
// of equal, non-zero length, which the exported functions see to.
type set struct {
	name                        string
	mul16, mul8, mul4, mulLanes []tile

	add                 func(dst, a, b []Vec)
	addSplat            func(dst, a []Vec, b []float32)
	sumLanes            func(dst []float32, x []Vec)
	keepPositive        func(x, sign []Vec)
	tanh                func(x []Vec, inner, outer float32)
	tanhGrad            func(d, y []Vec, peak, curve float32)
	softmax, softmaxAll func(p, x []Vec, stats *Stats, scale float32)
	softmaxGrad         func(d, p []Vec, scale, shift *Vec)
	norm                func(y, unit, x []Vec, gain, bias []float32, scale *Vec, share, epsilon float32)
	normGrad            func(dx, dGain, dy, unit []Vec, gain []float32, scale *Vec, share float32)
	gather              func(x []Vec, rows []float32, starts *Starts)
	scatter             func(x []Vec, rows []float32, starts *Starts, keep int)
	spin                func(rounds int)
	spinLanes           int // multiply-adds in one round of spin
}

// active is the fastest set that this processor runs. Only tests change it.
var active = supported()[0]

// Name returns the instruction set in use: avx512, avx2, neon or portable.
func Name() string { return active.name }

// Spin does nothing but multiply and add in registers, as fast as the core
// can, and returns the number of floating-point operations.
func Spin(rounds int) int {
	rounds = max(rounds, 1)
	active.spin(rounds)
	return 2 * active.spinLanes * rounds
}
