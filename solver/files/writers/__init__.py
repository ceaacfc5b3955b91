"""General writers of CSV, JSON, XLSX and HTML files, which know nothing of plans."""
