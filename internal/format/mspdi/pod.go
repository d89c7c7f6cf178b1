package mspdi

import "bytes"

// ProjectLibre's .pod is a stream of Java objects, then a separator, then the whole plan again as MS Project XML.
const (
	javaSignature = "\xac\xed\x00\x05"
	podSeparator  = "@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@"
)

// Unwrap returns the XML at the end of a .pod file. Any other data comes back as it is.
func Unwrap(data []byte) []byte {
	if !bytes.HasPrefix(data, []byte(javaSignature)) {
		return data
	}
	if _, text, _ := bytes.Cut(data, []byte(podSeparator)); len(bytes.TrimSpace(text)) > 0 {
		return text
	}
	return data
}

// IsBarePod reports whether data begins like a .pod file, but has no XML.
func IsBarePod(data []byte) bool { return bytes.HasPrefix(Unwrap(data), []byte(javaSignature)) }
