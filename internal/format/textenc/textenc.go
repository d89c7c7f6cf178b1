// Package textenc turns the bytes of a text file into UTF-8.
package textenc

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/anchorplan/anchorplan/internal/advice"
)

const byteOrderMark = "\xef\xbb\xbf"

// Decode returns data as UTF-8 without a byte-order mark. The encoding is the
// first that applies of: the one a mark shows, the named one, UTF-16 seen from
// its zero bytes, the one an XML declaration gives, UTF-8, and a guessed Windows
// code page, whose name is then returned.
func Decode(data []byte, name string) (text []byte, guessed string, err error) {
	from, err := evident(data, name)
	if err != nil {
		return nil, "", err
	}
	if from == nil {
		if mended, ok := mendStrayBytes(data); ok {
			return mended, "windows-1252", nil
		}
		guessed = guessCodePage(data)
		from = lookup(guessed)
	}
	text, err = convert(data, from)
	return text, guessed, err
}

// DecodeStated is [Decode] for JSON, .sm and .rcp. It guesses no code page:
// text whose encoding nothing shows is left as it is. It also drops the
// end-of-file mark of DOS, and turns lone carriage returns into line ends.
func DecodeStated(data []byte, name string) ([]byte, error) {
	from, err := evident(data, name)
	if err != nil {
		return nil, err
	}
	if from != nil {
		data, err = convert(data, from)
	}
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	if bytes.IndexByte(data, '\n') < 0 && bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, err
}

// Choice returns the option that sets the encoding, with the usual values.
func Choice() advice.Setting {
	return advice.Encoding.To("").Among([]string{"utf-8", "utf-16le", "windows-1252", "windows-1251"})
}

// evident returns the encoding that needs no guess, or nil.
func evident(data []byte, name string) (from encoding.Encoding, err error) {
	if name != "" {
		from = lookup(name)
		if from == nil {
			given := Choice().Like(fmt.Sprintf("%.40q", name))
			return nil, advice.New("{} is not known; try utf-8, utf-16le, windows-1252 or windows-1251", given)
		}
	}
	if marked := markedEncoding(data); marked != nil {
		from = marked
	}
	if from == nil {
		from = unmarkedEncoding(data)
	}
	return from, nil
}

// convert returns data as UTF-8 without a mark. Invalid UTF-8 comes back too, with its error.
func convert(data []byte, from encoding.Encoding) (text []byte, err error) {
	if from != xunicode.UTF8 {
		data, err = from.NewDecoder().Bytes(data)
	} else if !utf8.Valid(data) {
		err = fmt.Errorf("line %d is not valid UTF-8; %w", invalidLine(data), advice.New("name the file's encoding with {}", Choice()))
	}
	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data = data[len(byteOrderMark):]
	}
	return data, err
}

func lookup(name string) encoding.Encoding {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "-")
	switch number := strings.TrimPrefix(strings.TrimPrefix(name, "cp"), "-"); number {
	case "437":
		return charmap.CodePage437
	case "850":
		return charmap.CodePage850
	case "932":
		name = "sjis"
	case "936":
		name = "gbk"
	case "949":
		name = "euc-kr"
	case "950":
		name = "big5"
	case "latin-1":
		name = "latin1"
	case "utf16":
		name = "utf-16"
	default:
		if page, err := htmlindex.Get("windows-" + number); err == nil {
			return page
		}
	}
	found, _ := htmlindex.Get(name) // nil if unknown
	return found
}

func markedEncoding(data []byte) encoding.Encoding {
	switch head := string(data[:min(4, len(data))]); {
	case strings.HasPrefix(head, byteOrderMark):
		return xunicode.UTF8
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"):
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.UseBOM)
	}
	return nil
}

func unmarkedEncoding(data []byte) encoding.Encoding {
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM)
	case zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM)
	case utf8.Valid(data): // even if declared otherwise: editors change the bytes and leave the declaration
		return xunicode.UTF8
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, rest, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(strings.ToLower(rest), func(r rune) bool { return strings.ContainsRune(`= "'`, r) })
	if strings.HasPrefix(declaration, "<?xml") && len(words) > 0 && !strings.HasPrefix(words[0], "utf") {
		return lookup(words[0])
	}
	return nil
}

// mendStrayBytes reads text that is UTF-8 but for a few bytes, which were typed
// in a Windows editor. It is false if they are more than a few.
func mendStrayBytes(data []byte) (text []byte, ok bool) {
	valid, stray := 0, 0
	text = make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(data[0])
			stray++
		}
		text = utf8.AppendRune(text, r)
		data = data[size:]
	}
	return text, valid >= 3*stray
}

func invalidLine(data []byte) int {
	number := 1
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			break
		}
		number++
	}
	return number
}

// guessCodePage tells Western text, whose accented letters stand alone, from
// alphabets that lie wholly above ASCII, and those apart by their commonest letters.
func guessCodePage(data []byte) string {
	var counts [256]int
	high, inWords, run := 0, 0, 0
	for _, b := range data {
		if b < 0xC0 {
			run = 0
			continue
		}
		counts[b]++
		high++
		run++
		if run >= 3 {
			inWords++
		}
	}
	best, bestScore := "windows-1252", high/5
	if inWords*4 < high {
		return best
	}
	for _, page := range []struct {
		name, common string
		table        *charmap.Charmap
	}{
		{"windows-1251", "оеаинтср", charmap.Windows1251},
		{"windows-1256", "اليمونرت", charmap.Windows1256},
	} {
		score := 0
		for b, count := range counts {
			if strings.ContainsRune(page.common, unicode.ToLower(page.table.DecodeByte(byte(b)))) {
				score += count
			}
		}
		if score > bestScore {
			best, bestScore = page.name, score
		}
	}
	return best
}
