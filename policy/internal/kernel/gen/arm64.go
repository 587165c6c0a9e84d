package main

import (
	"fmt"
	mathbits "math/bits"
)

// arm64 emits NEON. It keeps R20 and V31 for itself.
type arm64 struct{ *listing }

func newARM64(l *listing) machine { return arm64{l} }

// base returns a register that holds m's address, less its offset.
func (x arm64) base(m mem) string {
	if m.index == 0 {
		return fmt.Sprint("R", m.base)
	}
	x.emit("ADD R%d<<%d, R%d, R20", m.index, mathbits.TrailingZeros(uint(m.scale)), m.base)
	return "R20"
}

// word emits an instruction that Go's assembler has no name for. The register
// numbers go into the opcode at bit 0 (dst), 5 (the first source) and 16 (the second).
func (x arm64) word(name string, opcode uint32, dst reg, sources ...reg) {
	comment := fmt.Sprintf("%s v%d", name, dst.id)
	opcode |= uint32(dst.id)
	for i, src := range sources {
		opcode |= uint32(src.id) << []int{5, 16}[i]
		comment += fmt.Sprintf(", v%d", src.id)
	}
	x.emit("WORD $%#08x // %s", opcode, comment)
}

func (x arm64) argument(dst gpr, name string, offset int) {
	x.emit("MOVD %s+%d(FP), R%d", name, offset, dst)
}

func (x arm64) address(dst gpr, m mem) {
	if m.index != 0 && m.offset == 0 {
		x.emit("ADD R%d<<%d, R%d, R%d", m.index, mathbits.TrailingZeros(uint(m.scale)), m.base, dst)
		return
	}
	x.emit("ADD $%d, %s, R%d", m.offset, x.base(m), dst)
}

func (x arm64) loadUint32(dst gpr, m mem)      { x.emit("MOVWU %d(%s), R%d", m.offset, x.base(m), dst) }
func (x arm64) shift(r gpr, bits int)          { x.emit("LSL $%d, R%d", bits, r) }
func (x arm64) jumpIfZero(r gpr, label string) { x.emit("CBZ R%d, %s", r, label) }
func (x arm64) leave()                         { x.emit("RET") }

func (x arm64) countDown(r gpr, step int, label string) {
	x.emit("SUBS $%d, R%d", step, r)
	x.emit("BGT %s", label)
}

func (x arm64) load(dst reg, m mem)  { x.emit("FMOVQ %d(%s), F%d", m.offset, x.base(m), dst.id) }
func (x arm64) store(m mem, src reg) { x.emit("FMOVQ F%d, %d(%s)", src.id, m.offset, x.base(m)) }

func (x arm64) splat(dst reg, m mem) {
	if m.offset != 0 {
		panic("a replicating load takes no offset")
	}
	x.emit("VLD1R (%s), [V%d.S4]", x.base(m), dst.id)
}

func (x arm64) splatArgument(dst reg, name string, offset int) {
	x.emit("FMOVS %s+%d(FP), F%d", name, offset, dst.id)
	x.spread(dst, dst)
}

func (x arm64) splatConstant(dst reg, index int) {
	x.emit("MOVD $constants<>+%d(SB), R20", 4*index)
	x.emit("VLD1R (R20), [V%d.S4]", dst.id)
}

func (x arm64) apply(o op, dst, a, b reg) {
	switch o {
	case xor:
		x.emit("VEOR V%d.B16, V%d.B16, V%d.B16", b.id, a.id, dst.id)
	case zipLow, zipHigh:
		x.emit("VZIP%d V%d.S4, V%d.S4, V%d.S4", o-zipLow+1, b.id, a.id, dst.id)
	default:
		code := []struct {
			name   string
			opcode uint32
		}{
			add: {"fadd", 0x4e20d400}, sub: {"fsub", 0x4ea0d400}, mul: {"fmul", 0x6e20dc00}, div: {"fdiv", 0x6e20fc00},
			maximum: {"fmax", 0x4e20f400}, minimum: {"fmin", 0x4ea0f400}, atLeast: {"fcmge", 0x6e20e400},
			without: {"bic", 0x4e601c00},
		}[o]
		x.word(code.name, code.opcode, dst, a, b)
	}
}

func (x arm64) mulAdd(dst, a, b, c reg) {
	if dst == c {
		x.emit("VFMLA V%d.S4, V%d.S4, V%d.S4", b.id, a.id, dst.id)
		return
	}
	x.emit("VMOV V%d.B16, V31.B16", c.id)
	x.emit("VFMLA V%d.S4, V%d.S4, V31.S4", b.id, a.id)
	x.emit("VMOV V31.B16, V%d.B16", dst.id)
}

func (x arm64) sqrt(dst, src reg)       { x.word("fsqrt", 0x6ea1f800, dst, src) }
func (x arm64) toExponent(dst, src reg) { x.emit("VSHL $23, V%d.S4, V%d.S4", src.id, dst.id) }

func (x arm64) fold(o op, r, scratch reg) {
	for _, bytes := range []int{8, 4} {
		x.emit("VEXT $%d, V%d.B16, V%[2]d.B16, V%d.B16", bytes, r.id, scratch.id)
		x.apply(o, r, r, scratch)
	}
}

func (x arm64) spread(dst, src reg)       { x.emit("VDUP V%d.S[0], V%d.S4", src.id, dst.id) }
func (x arm64) storeFirst(m mem, src reg) { x.emit("FMOVS F%d, %d(%s)", src.id, m.offset, x.base(m)) }
