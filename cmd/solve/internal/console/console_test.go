package console

import (
	"encoding/json"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"
)

func FuzzClean(f *testing.F) {
	for _, seed := range []string{"plain", "\x1b[2J\x07", "a\r\nb\t", "\u009b31m\x7f", "\xff\x9b", "\u202egpj", "溶接 e\u0301"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		clean := Clean(s)
		if strings.ContainsFunc(clean, steers) || !utf8.ValidString(clean) {
			t.Errorf("Clean gave %q", clean)
		}
		if cut := Cut(clean, 5); Width(cut) > 5 {
			t.Errorf("Cut gave %q", cut)
		}
		data, _ := json.Marshal(s)
		escaped := CleanJSON(data)
		var before, after string
		if json.Unmarshal(data, &before) != nil || json.Unmarshal(escaped, &after) != nil ||
			before != after || strings.ContainsFunc(string(escaped), steers) {
			t.Errorf("CleanJSON made %q of %q", escaped, data)
		}
	})
}

func TestTable(t *testing.T) {
	got := Table(
		[]Column{{Title: "Name", Limit: 8}, {Title: "Unused"}, {Title: "N", Right: true}},
		[][]string{{"溶接", "", "1"}, {"a very long name", "", "100"}, {"a\nb", "", ""}},
	)
	want := "Name        N\n溶接        1\na ver...  100\na b\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPlainLinesComeOnlyWithNews(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		news := []string{"", "a", "a", "b"}
		stop := New(&out).Watch(func() (next, clock string) {
			next, news = news[0], news[1:]
			return next, "T"
		})
		time.Sleep(4*logEvery + logEvery/2)
		stop()
		if out.String() != "T  a\nT  b\n" {
			t.Errorf("got %q", out.String())
		}
	})
}

func TestTerminalLineIsCutAndErased(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		c := &Console{out: &out, columns: func() int { return 11 }}
		stop := c.Watch(func() (string, string) { return "a long status", "T" })
		time.Sleep(redrawEvery * 3 / 2)
		c.Linef("warning")
		time.Sleep(redrawEvery)
		stop()
		drawn := "\rT  a lo...\r          \r"
		if want := drawn + "warning\n" + drawn; out.String() != want {
			t.Errorf("got %q, want %q", out.String(), want)
		}
	})
}
