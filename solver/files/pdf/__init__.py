"""What every PDF is made with: fonts, a sheet to write on, and a quick pen."""
