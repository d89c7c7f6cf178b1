package textenc

import (
	"bytes"

	"golang.org/x/text/encoding"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Edit lets change add and remove ASCII in a text that stays in its own encoding, as [Decode]
// finds it. change gets bytes in which ASCII stands for itself, and in which the lines are
// those that Decode gives; it must pass the other bytes on as they are.
func Edit(data []byte, name string, change func([]byte) ([]byte, error)) ([]byte, error) {
	from, err := evident(data, name)
	if err != nil {
		return nil, err
	}
	wide := wideEncoding(data, from)
	if wide == nil {
		return change(data)
	}
	text, err := wide.NewDecoder().Bytes(data)
	if err != nil {
		return nil, err
	}
	text, err = change(text)
	if err != nil {
		return nil, err
	}
	return wide.NewEncoder().Bytes(text)
}

// wideEncoding returns nil if from writes ASCII in single bytes. Otherwise it returns the form of
// it that takes a byte-order mark for a character, and so keeps it.
func wideEncoding(data []byte, from encoding.Encoding) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case from == nil:
		return nil
	}
	if letter, _ := from.NewEncoder().String("a"); len(letter) < 2 {
		return nil
	}
	if bytes.HasPrefix(data, []byte("\xfe\xff")) || bytes.HasPrefix(data, []byte{0}) {
		return xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM)
	}
	return xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM)
}
