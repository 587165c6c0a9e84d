package main

import (
	"fmt"
	"slices"
	"strings"
)

const vecBytes = 64

// A vec is a vector held in as many registers as it needs. A single register
// stands in for every part of a wider vector, which suits a splat.
type vec []reg

func (v vec) part(i int) reg { return v[i%len(v)] }

// A function is a kernel that is being emitted.
type function struct {
	*unit
	m       machine
	offsets map[string]int // of the arguments
	gprs    gpr            // in use
	regs    int            // in use
	labels  int
	scratch vec // one register, which holds the latest constant
}

// function emits a kernel and returns its name in Go.
func (u *unit) function(name, signature string, body func(*function)) string {
	name += strings.ToUpper(u.name)
	offsets, size := frame(signature)
	fmt.Fprintf(&u.declarations, "//go:noescape\nfunc %s(%s)\n\n", name, signature)
	fmt.Fprintf(&u.text, "\n// func %s(%s)\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, signature, size)
	f := &function{unit: u, m: u.machine(&u.listing), offsets: offsets}
	f.scratch = f.vector(u.lanes)
	body(f)
	f.m.leave()
	return name
}

// frame lays out the arguments of a Go signature. Those of type float32 come last.
func frame(signature string) (offsets map[string]int, size int) {
	offsets = map[string]int{}
	var names []string
	for field := range strings.SplitSeq(signature, ", ") {
		name, kind, typed := strings.Cut(field, " ")
		names = append(names, name)
		if !typed {
			continue
		}
		for _, name := range names {
			switch {
			case strings.HasPrefix(kind, "[]"):
				offsets[name+"_base"], offsets[name+"_len"] = size, size+8
				size += 24
			case kind == "float32":
				offsets[name] = size
				size += 4
			default:
				offsets[name] = size
				size += 8
			}
		}
		names = nil
	}
	return offsets, size
}

func (f *function) gpr() gpr {
	f.gprs++
	return f.gprs
}

// reload loads a pointer or an integer argument, or the base of a slice.
func (f *function) reload(r gpr, name string) gpr {
	if _, ok := f.offsets[name]; !ok {
		name += "_base"
	}
	f.m.argument(r, name, f.offsets[name])
	return r
}

func (f *function) arg(name string) gpr { return f.reload(f.gpr(), name) }

// stride loads an argument that counts floats, as bytes.
func (f *function) stride(name string) gpr {
	r := f.arg(name)
	f.m.shift(r, 2)
	return r
}

func (f *function) vector(lanes int) vec {
	v := make(vec, max(lanes/f.lanes, 1))
	for i := range v {
		v[i] = reg{f.regs, min(lanes, f.lanes)}
		f.regs++
		if f.regs > f.registers {
			panic("out of vector registers")
		}
	}
	return v
}

func (f *function) vec() vec { return f.vector(16) }

func (f *function) zero() vec {
	v := f.vec()
	f.apply(xor, v, v, v)
	return v
}

func (f *function) float(name string) vec {
	v := f.vector(f.lanes)
	f.m.splatArgument(v[0], name, f.offsets[name])
	return v
}

// constant returns c in every lane. It lasts until the next constant or splat.
func (f *function) constant(c float32) vec {
	f.m.splatConstant(f.scratch[0], f.intern(c))
	return f.scratch
}

// splat returns the float at m in every lane, and lasts as long as a constant.
func (f *function) splat(m mem) vec {
	f.m.splat(f.scratch[0], m)
	return f.scratch
}

func (f *function) fill(v vec, c float32) vec {
	for _, r := range v {
		f.m.splatConstant(r, f.intern(c))
	}
	return v
}

func (f *function) load(v vec, m mem) vec {
	for i, r := range v {
		f.m.load(r, m.plus(4*i*r.lanes))
	}
	return v
}

func (f *function) store(m mem, v vec) {
	for i, r := range v {
		f.m.store(m.plus(4*i*r.lanes), r)
	}
}

func (f *function) apply(o op, dst, a, b vec) vec {
	for i, r := range dst {
		f.m.apply(o, r, a.part(i), b.part(i))
	}
	return dst
}

func (f *function) mulAdd(dst, a, b, c vec) vec {
	for i, r := range dst {
		f.m.mulAdd(r, a.part(i), b.part(i), c.part(i))
	}
	return dst
}

// fold leaves in the first lane of v[0] the combination of all lanes of v.
func (f *function) fold(o op, v vec) {
	for ; len(v) > 1; v = v[:len(v)/2] {
		f.apply(o, v[:len(v)/2], v, v[len(v)/2:])
	}
	f.m.fold(o, v[0], f.scratch[0])
}

// foldAll leaves that combination in every lane.
func (f *function) foldAll(o op, v vec) {
	f.fold(o, v)
	for _, r := range slices.Backward(v) {
		f.m.spread(r, v[0])
	}
}

func (f *function) newLabel(kind string) string {
	f.labels++
	return fmt.Sprint(kind, f.labels)
}

func (f *function) label(name string) { fmt.Fprintf(&f.text, "\n%s:\n", name) }

// repeat runs body count / step times, and at least once. The registers that
// body takes are free again afterwards.
func (f *function) repeat(count gpr, step int, body func()) {
	gprs, regs := f.gprs, f.regs
	top := f.newLabel("loop")
	f.label(top)
	body()
	f.m.countDown(count, step, top)
	f.gprs, f.regs = gprs, regs
}

// unlessZero skips body when r is zero.
func (f *function) unlessZero(r gpr, body func()) {
	end := f.newLabel("skip")
	f.m.jumpIfZero(r, end)
	body()
	f.label(end)
}

func (f *function) advance(r gpr, bytes int) { f.m.address(r, at(r).plus(bytes)) }

// each runs body for every element of the first named slice. Body gets the
// address of the current element of each slice: a Vec, or a float where the
// name ends in a dot.
func (f *function) each(names string, body func(element []mem)) {
	gprs := f.gprs
	list := strings.Fields(names)
	count := f.arg(list[0] + "_len")
	elements := make([]mem, len(list))
	for i, name := range list {
		elements[i] = at(f.arg(strings.TrimSuffix(name, ".")))
	}
	f.repeat(count, 1, func() {
		body(elements)
		for i, name := range list {
			if strings.HasSuffix(name, ".") {
				f.advance(elements[i].base, 4)
			} else {
				f.advance(elements[i].base, vecBytes)
			}
		}
	})
	f.gprs = gprs
}
