package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const readme = "../../README.md"

var (
	fencedCode  = regexp.MustCompile("(?ms)^```.*?^```")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\w -]`)

	shownCommand = regexp.MustCompile("rlrhpp ([a-z]+)( [^`\n]*)")
	shownFlag    = regexp.MustCompile(" --([a-z][a-z-]*)")
)

// manualPages returns the text of the README and of each page, by its path.
func manualPages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob("../../docs/*.md")
	pages := map[string]string{}
	for _, path := range append(paths, readme) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[filepath.Clean(path)] = string(text)
	}
	return pages
}

// anchors returns the names that GitHub gives to the headings of a page.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestEveryLinkOfTheManualLeadsSomewhere(t *testing.T) {
	pages := manualPages(t)
	for path, page := range pages {
		for _, match := range link.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !slices.Contains(anchors(pages[target]), anchor) {
				t.Errorf("%s links to %s, which has no such heading", path, match[1])
			}
		}
	}
}

func TestTheREADMEListsEveryPage(t *testing.T) {
	pages := manualPages(t)
	front := filepath.Clean(readme)
	for path := range pages {
		if path != front && !strings.Contains(pages[front], "(docs/"+filepath.Base(path)+")") {
			t.Errorf("the README does not link to %s", path)
		}
	}
}

func TestTheManualsCommandsUseOnlyFlagsThatExist(t *testing.T) {
	flagsOf := map[string]*pflag.FlagSet{}
	for _, command := range commands {
		cmd := command()
		flagsOf[cmd.Name()] = cmd.Flags()
	}
	for path, page := range manualPages(t) {
		for _, line := range shownCommand.FindAllStringSubmatch(strings.ReplaceAll(page, "\\\n", ""), -1) {
			for _, flag := range shownFlag.FindAllStringSubmatch(line[2], -1) {
				known := flagsOf[line[1]]
				if known == nil || known.Lookup(flag[1]) == nil && flag[1] != "memory" && flag[1] != "help" {
					t.Errorf("%s: there is no %s --%s", path, line[1], flag[1])
				}
			}
		}
	}
}
