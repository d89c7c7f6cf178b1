// Package browser tests the report and the page in headless Chromium. It is a
// module of its own, so that the product does not require chromedp.
package browser
