package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// Flags are the flags of one struct.
type Flags struct{ given map[string]string }

// Bind adds a flag for each setting of the struct that target points to. The
// struct's values are the defaults, and parsing the flags sets them.
// If any keys are named, only those get a flag.
func Bind(set *pflag.FlagSet, target any, only ...string) *Flags {
	flags := &Flags{given: map[string]string{}}
	set.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	for key, f := range fields(reflect.ValueOf(target).Elem()) {
		if f.help == "" || only != nil && !slices.Contains(only, key) {
			continue
		}
		added := set.VarPF(&flag{value: f.value, key: key, flags: flags}, key, "", f.help)
		added.Annotations = map[string][]string{ownersKey: f.owners}
		if f.value.Kind() == reflect.Bool {
			added.NoOptDefVal = "true"
		}
	}
	return flags
}

const ownersKey = "config.owners"

// Owners returns the names of the struct that declares a flag's setting, such as "env.Episode",
// and then of those that inline it. A flag that Bind did not add has none.
func Owners(flag *pflag.Flag) []string { return flag.Annotations[ownersKey] }

// Given reports whether the flag of a key was on the command line.
func (f *Flags) Given(key string) bool {
	_, ok := f.given[key]
	return ok
}

// Apply sets the flags that were on the command line in another struct of the
// same type. Called after Decode, it lets a flag beat the file.
func (f *Flags) Apply(target any) {
	known := fields(reflect.ValueOf(target).Elem())
	for key, text := range f.given {
		_ = parse(known[key].value, text) // it has parsed once already
		noteGiven(target, key)
	}
}

// Arguments returns the flags that turn the settings of usual into those of target.
// Both point to structs of one type, which has no lists.
func Arguments(target, usual any) (args []string) {
	wanted := fields(reflect.ValueOf(target).Elem())
	defaults := fields(reflect.ValueOf(usual).Elem())
	for _, key := range slices.Sorted(maps.Keys(wanted)) {
		name := "--" + strings.ReplaceAll(key, "_", "-")
		value := fmt.Sprint(wanted[key].value)
		switch {
		case value == fmt.Sprint(defaults[key].value):
		case wanted[key].value.Kind() == reflect.Bool:
			args = append(args, name+"="+value)
		default:
			args = append(args, name, value)
		}
	}
	return args
}

// Changed returns the names of the flags whose settings differ in two structs of one type, sorted.
func Changed(target, usual any) (names []string) {
	defaults := fields(reflect.ValueOf(usual).Elem())
	for key, f := range fields(reflect.ValueOf(target).Elem()) {
		if fmt.Sprint(f.value) != fmt.Sprint(defaults[key].value) {
			names = append(names, strings.ReplaceAll(key, "_", "-"))
		}
	}
	slices.Sort(names)
	return names
}

// Keys returns the YAML keys of the struct to which target points, sorted.
func Keys(target any) []string {
	return slices.Sorted(maps.Keys(fields(reflect.ValueOf(target).Elem())))
}

// Fill copies from preset each setting that target has as usual, unless its key is given. Given may be nil.
// All three point to structs of one type, which has no lists.
func Fill(target, usual, preset any, given func(key string) bool) {
	defaults := fields(reflect.ValueOf(usual).Elem())
	presets := fields(reflect.ValueOf(preset).Elem())
	for key, f := range fields(reflect.ValueOf(target).Elem()) {
		if f.value.Equal(defaults[key].value) && (given == nil || !given(key)) {
			f.value.Set(presets[key].value)
		}
	}
}

// noteGiven tells a target that a flag or a file has set a key, if it has a method to hear of that.
func noteGiven(target any, key string) {
	if keeper, ok := target.(interface{ Keep(key string) }); ok {
		keeper.Keep(key)
	}
}

// flag implements pflag.Value.
type flag struct {
	value reflect.Value
	key   string
	flags *Flags
}

func (f *flag) Set(text string) error {
	f.flags.given[f.key] = text
	return parse(f.value, text)
}

func (f *flag) String() string {
	if f.value.Kind() == reflect.Slice {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(f.value), "[]"), " ", ",")
	}
	if f.value.IsZero() && f.value.Kind() != reflect.Bool {
		return "" // help shows no default
	}
	return fmt.Sprint(f.value)
}

func (f *flag) Type() string {
	switch {
	case f.value.Type() == reflect.TypeFor[time.Duration]():
		return "time"
	case f.value.Kind() == reflect.Slice:
		return "list"
	}
	return strings.TrimRight(f.value.Kind().String(), "0123456789")
}
