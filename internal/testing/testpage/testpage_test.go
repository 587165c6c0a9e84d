package testpage

import (
	"strings"
	"testing"
)

func TestErrorsAndRequestsAreNoticed(t *testing.T) {
	p := Open(t, []byte(`<p>fine</p><img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=">`))
	if text, faults := p.Text("p"), p.takeFaults(); text != "fine" || faults != nil {
		t.Fatalf("a clean page shows %q, with faults %q", text, faults)
	}
	p.Load([]byte(`<img src="absent.png"><script>console.error("oops"); missing()</script>`))
	faults := strings.Join(p.takeFaults(), "\n")
	for _, want := range []string{"asked for file:", "oops", "missing is not defined"} {
		if !strings.Contains(faults, want) {
			t.Errorf("no %q among the faults:\n%s", want, faults)
		}
	}
	Eval[int](p, "0") // the browser's own report of the absent file may come late
	p.takeFaults()
}
