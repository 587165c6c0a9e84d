package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

// A gpr is a general-purpose register, numbered from 1.
type gpr int

// A reg is a vector register, of which an instruction uses the first lanes.
type reg struct{ id, lanes int }

// mem is the address base + index × scale + offset. The zero index is none.
type mem struct {
	base, index   gpr
	scale, offset int
}

func at(base gpr) mem { return mem{base: base} }

// indexed returns the address base + index × scale.
func indexed(base, index gpr, scale int) mem { return mem{base: base, index: index, scale: scale} }

func (m mem) plus(offset int) mem {
	m.offset += offset
	return m
}

// An op is a lane-wise operation on two vectors.
type op int

const (
	add op = iota
	sub
	mul
	div
	maximum // NaN if the second operand is
	minimum // NaN if the second operand is
	atLeast // all ones where the first operand is not less, and neither is NaN
	without // the bits of the first operand that the second lacks
	xor
	zipLow  // a0 b0 a1 b1, on four lanes only
	zipHigh // a2 b2 a3 b3, on four lanes only
)

// A machine emits the instructions of one architecture.
type machine interface {
	argument(dst gpr, name string, offset int)
	address(dst gpr, m mem)
	loadUint32(dst gpr, m mem)
	shift(r gpr, bits int) // to the left
	jumpIfZero(r gpr, label string)
	// countDown subtracts step from r, and jumps if the result is positive.
	countDown(r gpr, step int, label string)
	leave()

	load(dst reg, m mem)
	store(m mem, src reg)
	splat(dst reg, m mem)
	splatArgument(dst reg, name string, offset int)
	splatConstant(dst reg, index int)
	apply(o op, dst, a, b reg)
	mulAdd(dst, a, b, c reg) // a × b + c, rounded once
	sqrt(dst, src reg)
	toExponent(dst, src reg) // shifts each lane's bits left by 23
	// fold combines the upper half of r with the lower until one lane is left.
	fold(o op, r, scratch reg)
	spread(dst, src reg) // copies the first lane to all
	storeFirst(m mem, src reg)
}

// A splatter is a machine whose multiply-add can splat a float from memory,
// which saves an instruction where that float is used only once.
type splatter interface {
	addSplatProduct(sum, a reg, b mem)
}

// A listing is the text of an assembly file, and the numbers that it refers to.
type listing struct {
	text      bytes.Buffer
	constants []float32
}

func (l *listing) emit(format string, args ...any) {
	fmt.Fprintf(&l.text, "\t"+format+"\n", args...)
}

func (l *listing) intern(c float32) int {
	if !slices.Contains(l.constants, c) {
		l.constants = append(l.constants, c)
	}
	return slices.Index(l.constants, c)
}

func bits(c float32) uint32 { return math.Float32bits(c) }
