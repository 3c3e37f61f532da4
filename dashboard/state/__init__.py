"""All that one visitor has chosen and made, and its plain data for the browser to keep. No widgets."""
