// Package utf8text undoes what editors and shells do to a JSON, .sm or .rcp file.
package utf8text

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// Decode returns data as UTF-8 without a byte-order mark, with "\n" at the end
// of each line. It recognises UTF-16; other text is in the named encoding, or
// is left as it is if the name is empty. It may return part of data itself.
func Decode(data []byte, name string) ([]byte, error) {
	const mark = "\ufeff"
	source := detectUTF16(data)
	var err error
	if source == nil && name != "" && !bytes.HasPrefix(data, []byte(mark)) {
		if source, err = htmlindex.Get(name); err != nil {
			return nil, fmt.Errorf("the encoding %.40q is unknown", name)
		}
	}
	if source != nil {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	data = bytes.TrimPrefix(data, []byte(mark))
	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end-of-file mark of DOS
	if bytes.IndexByte(data, '\n') < 0 && bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// detectUTF16 goes by the mark or by the first character, which is ASCII in these formats.
func detectUTF16(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
