package config

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/spf13/pflag"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

type Common struct {
	Seed uint64 `yaml:"seed" help:"h"`
}

type settings struct {
	Common    `yaml:",inline"`
	Name      string        `yaml:"name" help:"h"`
	Agents    []int         `yaml:"agents" help:"h"`
	Rate      float64       `yaml:"rate" help:"h"`
	Quiet     bool          `yaml:"quiet" help:"h"`
	TimeLimit time.Duration `yaml:"time_limit" help:"h"`
	Network   struct {
		Width int `yaml:"width"`
	} `yaml:"network"`
}

const sample = "seed: 1_000\nname: café\nagents: [8, 9]\nrate: 1e-3\nquiet: yes\n" +
	"time_limit: 1.5\nnetwork:\n  width: 32\n"

func wanted() settings {
	s := settings{
		Common: Common{1000}, Name: "café", Agents: []int{8, 9}, Rate: 0.001, Quiet: true,
		TimeLimit: 1500 * time.Millisecond,
	}
	s.Network.Width = 32
	return s
}

func TestAFileReadsTheSameHoweverItWasSaved(t *testing.T) {
	utf16 := "\xff\xfe"
	for _, letter := range sample {
		utf16 += string([]byte{byte(letter), 0})
	}
	encoded, err := Encode(wanted())
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{
		sample, utf16, string(encoded), "\ufeff" + sample, "---\n" + sample + "---\n", strings.TrimSpace(sample),
		strings.ReplaceAll(sample, "\n", " \t\r\n\t\r\n"),
		strings.NewReplacer("  ", "\t", "time_limit", "Time-Limit", "[8, 9]", "8,9").Replace(sample),
	} {
		var got settings
		if err := Decode("f", []byte(file), &got); err != nil || !reflect.DeepEqual(got, wanted()) {
			t.Errorf("%q: got %+v, %v", file, got, err)
		}
	}
}

func TestErrorsNameTheLineAndTheKey(t *testing.T) {
	for file, cause := range map[string]string{
		"seed: 1\nagnets: 2":                 `f:2: unknown key "agnets": did you mean "agents"?`,
		"colour: red":                        "the keys are agents, name,",
		"seed: 1\nSeed: 2":                   `f:2: key "seed" appears twice`,
		"agents:\n- 1\n- two":                `f:3: agents: expected a whole number, not "two"`,
		"network:\n  width: [1]":             "f:2: network: width: expected a single value",
		"rate: .nan":                         "expected a number",
		"name:":                              "the value is missing",
		"agents: &a [*a]":                    "an alias may stand only for a single value",
		"just words":                         "key: value",
		"agents: " + strings.Repeat("[", 99): "not valid YAML",
		strings.Repeat("- ", 99):             "nested deeper than the limit",
	} {
		if err := Decode("f", []byte(file), new(settings)); !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", file, err, cause)
		}
	}
}

func TestAFlagBeatsTheFileWhichBeatsTheDefault(t *testing.T) {
	set := pflag.NewFlagSet("test", pflag.ContinueOnError)
	flags := Bind(set, &settings{Name: "usual"})
	if err := set.Parse([]string{"--time_limit", "2s", "--quiet"}); err != nil {
		t.Fatal(err)
	}
	got := settings{Name: "usual"}
	if err := Decode("f", []byte("time_limit: 1s\nseed: 7"), &got); err != nil {
		t.Fatal(err)
	}
	flags.Apply(&got)
	want := settings{Common: Common{7}, Name: "usual", Quiet: true, TimeLimit: 2 * time.Second}
	if !reflect.DeepEqual(got, want) || !flags.Given("quiet") || flags.Given("seed") {
		t.Errorf("got %+v", got)
	}
}

func TestLoadTakesAPresetOrAFile(t *testing.T) {
	presets, path := fstest.MapFS{"eval/quick.yaml": {Data: []byte("seed: 3")}}, filepath.Join(t.TempDir(), "mine.yaml")
	var got settings
	err := Load(path, presets, "eval", &got)
	if !bad.IsInput(err) || !strings.Contains(err.Error(), "neither a file nor a preset (quick)") {
		t.Errorf("an absent file: %v", err)
	}
	for content, ok := range map[string]bool{"\n": false, "name: mine": true} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := Load(path, presets, "eval", &got); (err == nil) != ok {
			t.Errorf("%q: %v", content, err)
		}
	}
	if err := Load("quick", presets, "eval", &got); err != nil || got.Seed != 3 || got.Name != "mine" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOptionsFromAClientFollowTheSameRules(t *testing.T) {
	var got settings
	err := DecodeMap(map[string]any{"agents": []any{8, 9}, "time-limit": "1s"}, &got)
	if err != nil || len(got.Agents) != 2 || got.TimeLimit != time.Second {
		t.Errorf("got %+v, %v", got, err)
	}
	var deep any
	for range 100 {
		deep = []any{deep}
	}
	err = DecodeMap(map[string]any{"agents": deep}, &got)
	if !bad.IsInput(err) || !strings.Contains(err.Error(), "nested deeper") {
		t.Errorf("deep options: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("seed: &a 1\nagents:\n- *a\n- 2\nname: |\n  two\n  lines"))
	f.Fuzz(func(t *testing.T, file []byte) {
		if err := Decode("f", file, new(settings)); err != nil && !bad.IsInput(err) {
			t.Fatal(err)
		}
	})
}
