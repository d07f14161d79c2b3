"""The checks that read a workbook's words: does each formula do what its line says?"""
