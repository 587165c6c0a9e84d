// Package config gives flags, YAML keys and client options one set of names: the
// yaml tags of a struct. A help tag describes the flag. Dashes and underscores
// in a name are the same.
package config

import (
	"encoding"
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// field is one setting of a struct.
type field struct {
	value  reflect.Value
	help   string
	owners []string // the struct that declares it, and then those that inline that one
}

// fields returns the settings of a struct by key, those of inline structs included.
func fields(v reflect.Value) map[string]field {
	found := map[string]field{}
	for i := range v.NumField() {
		tag := v.Type().Field(i).Tag
		key, option, _ := strings.Cut(tag.Get("yaml"), ",")
		switch {
		case option == "inline":
			maps.Copy(found, fields(v.Field(i)))
		case key != "" && key != "-":
			found[key] = field{value: v.Field(i), help: tag.Get("help")}
		}
	}
	for key, f := range found {
		f.owners = append(f.owners, v.Type().String())
		found[key] = f
	}
	return found
}

func normalise(name string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "-", "_")
}

// parse sets v from the way it is written in a flag. A list has commas between its items.
func parse(v reflect.Value, text string) error {
	text = strings.TrimSpace(text)
	switch target := v.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		return target.UnmarshalText([]byte(text))
	case *time.Duration:
		return parseDuration(target, text)
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(text)
	case reflect.Bool:
		word := strings.ToLower(text)
		yes := slices.Contains([]string{"true", "yes", "on", "1"}, word)
		if !yes && !slices.Contains([]string{"false", "no", "off", "0"}, word) {
			return expected("true or false", text)
		}
		v.SetBool(yes)
	case reflect.Int, reflect.Int32, reflect.Int64:
		n, err := strconv.ParseInt(wholeNumber(text), 10, v.Type().Bits())
		if err != nil {
			return expected("a whole number", text)
		}
		v.SetInt(n)
	case reflect.Uint64:
		n, err := strconv.ParseUint(wholeNumber(text), 10, 64)
		if err != nil {
			return expected("a whole number from 0 up", text)
		}
		v.SetUint(n)
	case reflect.Float32, reflect.Float64:
		x, err := strconv.ParseFloat(text, v.Type().Bits())
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return expected("a number", text)
		}
		v.SetFloat(x)
	case reflect.Slice:
		items := strings.Split(text, ",")
		return fill(v, len(items), func(item reflect.Value, i int) error { return parse(item, items[i]) })
	default:
		return expected("keys and values", text)
	}
	return nil
}

// fill replaces a slice with one of n items, each made by set.
func fill(v reflect.Value, n int, set func(item reflect.Value, i int) error) error {
	list := reflect.MakeSlice(v.Type(), n, n)
	for i := range n {
		if err := set(list.Index(i), i); err != nil {
			return err
		}
	}
	v.Set(list)
	return nil
}

// wholeNumber allows the YAML spelling 1_000.
func wholeNumber(text string) string { return strings.ReplaceAll(text, "_", "") }

// parseDuration takes a bare number as seconds.
func parseDuration(target *time.Duration, text string) error {
	d, err := time.ParseDuration(text)
	if err != nil {
		d, err = time.ParseDuration(text + "s")
	}
	if err != nil || d < 0 {
		return expected("a time such as 1s or 100ms", text)
	}
	*target = d
	return nil
}

func expected(what, text string) error {
	return errors.New("expected " + what + ", not " + strconv.Quote(text))
}
