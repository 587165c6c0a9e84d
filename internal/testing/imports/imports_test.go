// Package imports holds the module's imports to the order of its layout.
package imports

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	module  = "github.com/rlrhpp/rlrhpp/"
	helpers = "internal/testing"
)

// layers are the folders in the order of docs/development.md. A package belongs to the last
// folder that holds it, and may import the packages of that folder and of those before it.
var layers = []string{
	"internal",
	"mapf", "mapf/search", "mapf/pibt", "mapf/format",
	"mapf/lacam",
	"guide",
	"rhpp",
	"baseline",
	"env",
	"policy",
	"configs", "checkpoints",
	"train",
	"eval",
	"bridge",
	"cmd",
	helpers, // only tests import these, so they may import anything
}

// layerOf returns the place of a package in layers, or -1.
func layerOf(pkg string) int {
	for i, folder := range slices.Backward(layers) {
		if pkg == folder || strings.HasPrefix(pkg, folder+"/") {
			return i
		}
	}
	return -1
}

func mayImport(importer, imported string) bool {
	return layerOf(imported) >= 0 && layerOf(imported) <= layerOf(importer)
}

func TestTheRule(t *testing.T) {
	for _, c := range []struct {
		importer, imported string
		want               bool
	}{
		{"rhpp", "mapf/search", true},
		{"rhpp", "guide", true},
		{"guide", "mapf/format", true},
		{"env/load", "env/layout", true},
		{"internal/input/text", "internal/input/bad", true},
		{"internal/testing/testmap", "mapf", true},
		{"guide", "rhpp", false},
		{"mapf", "mapf/search", false},
		{"rhpp/internal/lns", "baseline/pibt", false},
		{"internal/output/chart", "mapf", false},
		{"eval", "internal/testing/testmap", false},
		{"cmd/rlrhpp", "environment", false},
	} {
		if got := mayImport(c.importer, c.imported); got != c.want {
			t.Errorf("may %s import %s: got %v", c.importer, c.imported, got)
		}
	}
}

// This reads the files itself, so that it sees those of every platform. Tests may import anything.
func TestImportsPointUpTheLayout(t *testing.T) {
	root := os.DirFS("../../..")
	checked := 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && ignoredByGo(entry.Name()):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		pkg := path.Dir(name)
		if layerOf(pkg) < 0 {
			t.Errorf("%s is in no layer: give its folder a place here and in docs/development.md", name)
			return nil
		}
		for _, imported := range ownImports(t, root, name) {
			checked++
			if !mayImport(pkg, imported) {
				t.Errorf("%s imports %s, which comes after it in the layout", name, imported)
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}

func ignoredByGo(folder string) bool {
	return folder == "testdata" || strings.HasPrefix(folder, ".") || strings.HasPrefix(folder, "_")
}

// ownImports returns the packages of this module that a file imports.
func ownImports(t *testing.T, root fs.FS, name string) []string {
	t.Helper()
	source, err := fs.ReadFile(root, name)
	if err != nil {
		t.Fatal(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	var own []string
	for _, spec := range file.Imports {
		if pkg, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ok {
			own = append(own, pkg)
		}
	}
	return own
}
