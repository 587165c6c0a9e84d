package main

import "fmt"

// amd64 emits AVX2 or AVX-512, according to the lanes of each register.
type amd64 struct{ *listing }

type avx512 struct{ amd64 }

func newAVX2(l *listing) machine   { return amd64{l} }
func newAVX512(l *listing) machine { return avx512{amd64{l}} }

func (x avx512) addSplatProduct(sum, a reg, b mem) {
	x.emit("VFMADD231PS.BCST %s, %s, %s", x.mem(b), x.reg(a), x.reg(sum))
}

func (amd64) gpr(r gpr) string {
	return []string{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}[r-1]
}

func (amd64) reg(r reg) string {
	return fmt.Sprint(map[int]string{4: "X", 8: "Y", 16: "Z"}[r.lanes], r.id)
}

func (x amd64) mem(m mem) string {
	text := "(" + x.gpr(m.base) + ")"
	if m.offset != 0 {
		text = fmt.Sprint(m.offset) + text
	}
	if m.index != 0 {
		text += fmt.Sprintf("(%s*%d)", x.gpr(m.index), m.scale)
	}
	return text
}

func (x amd64) argument(dst gpr, name string, offset int) {
	x.emit("MOVQ %s+%d(FP), %s", name, offset, x.gpr(dst))
}

func (x amd64) address(dst gpr, m mem)    { x.emit("LEAQ %s, %s", x.mem(m), x.gpr(dst)) }
func (x amd64) loadUint32(dst gpr, m mem) { x.emit("MOVL %s, %s", x.mem(m), x.gpr(dst)) }
func (x amd64) shift(r gpr, bits int)     { x.emit("SHLQ $%d, %s", bits, x.gpr(r)) }

func (x amd64) jumpIfZero(r gpr, label string) {
	x.emit("TESTQ %s, %[1]s", x.gpr(r))
	x.emit("JZ %s", label)
}

func (x amd64) countDown(r gpr, step int, label string) {
	x.emit("SUBQ $%d, %s", step, x.gpr(r))
	x.emit("JG %s", label)
}

func (x amd64) leave() {
	x.emit("VZEROUPPER")
	x.emit("RET")
}

func (x amd64) load(dst reg, m mem)  { x.emit("VMOVUPS %s, %s", x.mem(m), x.reg(dst)) }
func (x amd64) store(m mem, src reg) { x.emit("VMOVUPS %s, %s", x.reg(src), x.mem(m)) }
func (x amd64) splat(dst reg, m mem) { x.emit("VBROADCASTSS %s, %s", x.mem(m), x.reg(dst)) }

func (x amd64) splatArgument(dst reg, name string, offset int) {
	x.emit("VBROADCASTSS %s+%d(FP), %s", name, offset, x.reg(dst))
}

func (x amd64) splatConstant(dst reg, index int) {
	x.emit("VBROADCASTSS constants<>+%d(SB), %s", 4*index, x.reg(dst))
}

func (x amd64) apply(o op, dst, a, b reg) {
	if o == without {
		a, b = b, a
	}
	if o == atLeast && dst.lanes == 16 {
		x.emit("VCMPPS $13, %s, %s, K1", x.reg(b), x.reg(a))
		x.emit("VPMOVM2D K1, %s", x.reg(dst))
		return
	}
	name := []string{
		add: "VADDPS", sub: "VSUBPS", mul: "VMULPS", div: "VDIVPS", maximum: "VMAXPS", minimum: "VMINPS",
		atLeast: "VCMPPS $13,", without: "VANDNPS", xor: "VXORPS", zipLow: "VUNPCKLPS", zipHigh: "VUNPCKHPS",
	}[o]
	x.emit("%s %s, %s, %s", name, x.reg(b), x.reg(a), x.reg(dst))
}

func (x amd64) mulAdd(dst, a, b, c reg) {
	switch dst {
	case c:
		x.emit("VFMADD231PS %s, %s, %s", x.reg(b), x.reg(a), x.reg(dst))
	case a:
		x.emit("VFMADD213PS %s, %s, %s", x.reg(c), x.reg(b), x.reg(dst))
	default:
		panic("mulAdd must write to its first or third operand")
	}
}

func (x amd64) sqrt(dst, src reg)       { x.emit("VSQRTPS %s, %s", x.reg(src), x.reg(dst)) }
func (x amd64) toExponent(dst, src reg) { x.emit("VPSLLD $23, %s, %s", x.reg(src), x.reg(dst)) }

func (x amd64) fold(o op, r, scratch reg) {
	upperHalf := map[int]string{16: "VEXTRACTF32X8 $1,", 8: "VEXTRACTF128 $1,", 4: "VPERMILPS $14,", 2: "VMOVSHDUP"}
	for lanes := r.lanes; lanes > 1; lanes /= 2 {
		low, high := reg{r.id, max(lanes/2, 4)}, reg{scratch.id, max(lanes/2, 4)}
		x.emit("%s %s, %s", upperHalf[lanes], x.reg(reg{r.id, max(lanes, 4)}), x.reg(high))
		x.apply(o, low, low, high)
	}
}

func (x amd64) spread(dst, src reg)       { x.emit("VBROADCASTSS X%d, %s", src.id, x.reg(dst)) }
func (x amd64) storeFirst(m mem, src reg) { x.emit("VMOVSS X%d, %s", src.id, x.mem(m)) }
